"""Prints an inventory as Sphinx reads it: a JSON list of name, role and location."""

import json
import posixpath
import sys

from sphinx.util.inventory import InventoryFile

with open(sys.argv[1], "rb") as file:
    inventory = InventoryFile.load(file, "", posixpath.join)
rows = [
    (name, role, item.uri)
    for role, items in inventory.items()
    for name, item in items.items()
]
json.dump(sorted(rows), sys.stdout)
