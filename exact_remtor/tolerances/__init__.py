"""How far the objective coefficients may move: cones, sign trees and intervals."""
