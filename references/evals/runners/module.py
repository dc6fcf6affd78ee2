"""Serves a Python evaluator as a persistent command: a row per line in, a verdict per line out."""

import asyncio
import importlib.util
import inspect
import json
import os
import sys

path, name = sys.argv[1], (sys.argv[2:] or ["evaluate"])[0]
# What the module prints must not be read as a verdict.
answers = os.fdopen(os.dup(1), "w")
os.dup2(2, 1)

sys.path[0:1] = [os.path.dirname(path), os.getcwd()]
sys.dont_write_bytecode = True
spec = importlib.util.spec_from_file_location("plumbline_evaluator", path)
module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(module)
evaluate = getattr(module, name, None)
if not callable(evaluate):
    sys.exit(f"{path} has no function {name}.")
parameters = inspect.signature(evaluate).parameters
takes_all = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values())
loop = asyncio.new_event_loop()


def plain(value):
    """NumPy scalars, and result objects such as Phoenix's Score."""
    return value.item() if hasattr(value, "item") else vars(value)


def verdict_on(row):
    fields = {"row": row, **row} if "row" in parameters else row
    verdict = evaluate(**{key: value for key, value in fields.items() if takes_all or key in parameters})
    return loop.run_until_complete(verdict) if inspect.isawaitable(verdict) else verdict


for line in sys.stdin.buffer:
    try:
        answer = json.dumps(verdict_on(json.loads(line)), default=plain)
    except Exception as error:
        answer = json.dumps({"error": f"{type(error).__name__}: {error}"})
    print(answer, file=answers, flush=True)
