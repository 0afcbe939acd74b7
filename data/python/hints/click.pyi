import click

conventions = {"ctx": click.Context}

parameters = {"click.pass_context": {"ctx": click.Context, "context": click.Context}}
