import click

conventions = {"ctx": click.Context}
