"""Draw Snakemake's rule graph with a box for each rule file. Needs Graphviz.

snakemake --rulegraph | python docs/rule_graph.py
"""

import re
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).parent
BOXES = {
    "set1_images": ("Set 1: phantom", "#e3eefa"),
    "set2_disk": ("Set 2: disk", "#e4f3e6"),
    "sources": ("Sets 2, 3", "#f3f3df"),
    "set3_head": ("Set 3: head", "#fbe9dd"),
    "theorems": ("Sections 2 to 4", "#efe6f5"),
    "report": ("All", "#eeeeee"),
}

graph = sys.stdin.read()
names = dict(re.findall(r'(\d+)\[label = "(\w+)"', graph))
lines = [
    "graph [fontname=Helvetica, fontsize=12, labeljust=l, nodesep=0.2, ranksep=0.35, newrank=true]",
    "graph [outputorder=edgesfirst]",
    'node [fontname=Helvetica, fontsize=10, shape=box, style="rounded,filled", fillcolor=white]',
    "edge [color=gray45, arrowsize=0.6]",
]
for file, (title, colour) in BOXES.items():
    text = (DOCS.parent / f"workflow/rules/{file}.smk").read_text(encoding="utf-8")
    rules = " ".join(re.findall(r"^rule (\w+):", text, re.MULTILINE))
    look = f'label="{title}" style=filled color="{colour}"'
    lines.append(f"subgraph cluster_{file} {{ {look} {rules} }}")
edges = sorted((names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", graph))
lines += [f"{source} -> {target}" for source, target in edges if target != "all"]
command = ["dot", "-Tsvg", "-o", str(DOCS / "rules.svg")]
subprocess.run(command, input="\n".join(["digraph rules {", *lines, "}"]), text=True, check=True)
