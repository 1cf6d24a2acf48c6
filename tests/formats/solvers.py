"""The real solvers, each behind two functions: the optimum of a file, and a file written again."""

import re
import subprocess
import sys
import warnings
from contextlib import contextmanager

import cplex
import gurobipy
import highspy
import pyscipopt
import xpress

with warnings.catch_warnings(action="ignore"):  # It says that it uses the licence that comes with it.
    xpress.init()

# OR-Tools brings a HiGHS of its own, which clashes with highspy in one process.
OR_TOOLS = """
import sys
from ortools.linear_solver.python import model_builder

model = model_builder.Model()
assert model.import_from_mps_file(sys.argv[1])
for target in sys.argv[2:]:
    with open(target, "w") as stream:
        stream.write(model.export_to_lp_string() if target.endswith("lp") else model.export_to_mps_string())
solver = model_builder.Solver("glop")
assert solver.solve(model) == model_builder.SolveStatus.OPTIMAL
print(solver.objective_value)
"""


def _output(*words):
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, errors="replace", timeout=60)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@contextmanager
def gurobi_model(path):
    with gurobipy.Env(params={"OutputFlag": 0}) as env, gurobipy.read(str(path), env) as model:
        yield model


@contextmanager
def cplex_model(path):
    with cplex.Cplex() as model:
        for silence in (model.set_log_stream, model.set_results_stream, model.set_warning_stream):
            silence(None)
        model.read(str(path))
        yield model


def xpress_model(path):
    model = xpress.problem()
    model.controls.outputlog = 0
    model.readProb(str(path))
    return model


def _gurobi(path, copies):
    with gurobi_model(path) as model:
        for copy in copies:
            model.write(str(copy))
        model.optimize()
        return model.ObjVal


def _cplex(path, copies):
    with cplex_model(path) as model:
        for copy in copies:
            model.write(str(copy))
        model.solve()
        assert model.solution.is_primal_feasible()
        return model.solution.get_objective_value()


def _xpress(path, copies):
    model = xpress_model(path)
    for copy in copies:
        model.writeProb(str(copy), "l" if copy.suffix == ".lp" else "")
    assert model.optimize()[1] == xpress.SolStatus.OPTIMAL
    return model.attributes.objval


def _highs(path, copies):
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    for copy in copies:
        highs.writeModel(str(copy))
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


def _scip(path, copies):
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    for copy in copies:
        model.writeProblem(str(copy), verbose=False)
    model.optimize()
    assert model.getStatus() == "optimal"
    return model.getObjVal()


def _glpk(path, copies):
    kinds = {".lp": "lp", ".mps": "freemps"}
    writes = [word for copy in copies for word in (f"--w{kinds[copy.suffix]}", copy)]
    _output("glpsol", f"--{kinds[path.suffix]}", path, *writes, "-o", path.with_suffix(".txt"))
    report = path.with_suffix(".txt").read_text(errors="replace")
    return float(re.search(r"Status: +OPTIMAL\nObjective: .*= (\S+)", report)[1])


def _cbc(path, copies):
    writes = [word for copy in copies for word in ("-export", copy)]
    report = _output("cbc", path, "-presolve", "off", *writes, "-solve")
    assert copies or not re.search("[Ii]nvalid|[Ii]llegal|Bad image|No match", report), report
    return float(re.search(r"Optimal objective (\S+)", report)[1])


def _ortools(path, copies):
    return float(_output(sys.executable, "-c", OR_TOOLS, path, *copies))


SOLVERS = {
    "gurobi": _gurobi,
    "cplex": _cplex,
    "xpress": _xpress,
    "highs": _highs,
    "scip": _scip,
    "glpk": _glpk,
    "cbc": _cbc,
    "ortools": _ortools,
}


def optimum(solver, path, copies=()):
    """The solver's optimum for the file, after it has written the model to each of `copies`."""
    return SOLVERS[solver](path, copies)
