"""Efficient extreme points and rays."""
