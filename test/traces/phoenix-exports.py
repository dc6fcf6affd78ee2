"""Saves a Phoenix project's spans into the working folder, as its users do with pandas."""

import importlib.util
import sys

# Only the client is needed, and running the package's own __init__ would load the whole server.
sys.modules["phoenix"] = importlib.util.module_from_spec(importlib.util.find_spec("phoenix"))

from phoenix.client import Client

frame = Client(base_url=sys.argv[1]).spans.get_spans_dataframe(project_identifier=sys.argv[2])
frame.to_csv("frame.csv")
frame.to_json("frame.jsonl", orient="records", lines=True, date_format="iso", date_unit="us")
frame.to_parquet("frame.parquet")
