"""Uses `hoverdoc mcp` as a coding agent's host does. Arguments: the binary and the project."""

import asyncio
import os
import sys

from mcp import Client, MCPError, StdioServerParameters


async def use(client):
    async def answer(tool, *, fails=False, **arguments):
        result = await client.call_tool(tool, arguments)
        [content] = result.content
        assert bool(result.is_error) == fails, content.text
        assert len(content.text) <= arguments.get("max_characters", 4000), content.text
        fences = [
            line
            for line in content.text.splitlines()
            if line.lstrip().startswith("```")
        ]
        assert len(fences) % 2 == 0, content.text
        return content.text

    async def expect(parts, tool, **arguments):
        text = await answer(tool, **arguments)
        assert all(part in text for part in parts), text
        return text

    tools = (await client.list_tools()).tools
    assert [tool.name for tool in tools] == ["search", "documentation", "hover"]
    assert all(tool.annotations.read_only_hint for tool in tools)
    assert tools[2].input_schema["required"] == ["file", "line", "word"]

    version = "pandas 3.1.2"
    found = await expect(
        [version, "duplicate rows removed"],
        "search",
        query="drop duplicate rows",
        limit=2,
    )
    assert found.startswith("- `pandas.DataFrame.drop_duplicates`"), found
    assert len(found.splitlines()) == 2, found
    await expect(["Nothing matches"], "search", query="zzzqqq")

    await expect(
        [version, "database-style join"], "documentation", name="DataFrame.merge"
    )
    how = await expect(
        [version, "cartesian product"],
        "documentation",
        name="pd.merge",
        parameter="how",
    )
    assert "Column or index level names" not in how, how
    await expect(["`most_common`"], "documentation", name="collections.Counter")
    await expect(["Examples"], "documentation", name="pd.merge", max_characters=20000)
    for size in (200, 350, 1000):
        await expect(
            [version], "documentation", name="pandas.DataFrame", max_characters=size
        )
        await expect(
            [version], "search", query="DataFrame", limit=100, max_characters=size
        )

    place = {"file": "main.py", "line": 4}
    await expect([version, "DataFrame.merge"], "hover", **place, word="sales.merge")
    await expect(["Type of merge"], "hover", **place, word="how")
    await expect(["Dips a bowl."], "hover", **place, word="glaze")
    assert "Dips" not in await answer("hover", **place, word="glaze", occurrence=2)

    failures = [
        ("pandas.merge", "documentation", {"name": "pandas.mergee"}),
        (
            "It has: left, right",
            "documentation",
            {"name": "pd.merge", "parameter": "nope"},
        ),
        ("`mer` 0 times", "hover", {**place, "word": "mer"}),
        ("has no line 99", "hover", {"file": "main.py", "line": 99, "word": "x"}),
        ("cannot read gone.py", "hover", {"file": "gone.py", "line": 1, "word": "x"}),
        ("missing field `query`", "search", {}),
        ("at least 200", "search", {"query": "x", "max_characters": 199}),
    ]
    for cause, tool, arguments in failures:
        await expect([cause], tool, fails=True, **arguments)
    try:
        await client.call_tool("write", {})
    except MCPError as error:
        assert "no such tool" in str(error)
    else:
        raise AssertionError("an unknown tool was answered")


async def main(binary, project):
    server = StdioServerParameters(
        command=binary, args=["mcp", project], env=dict(os.environ)
    )
    # The protocol's newest revision, and the handshake of the earlier ones.
    for mode in ("auto", "legacy"):
        async with Client(server, mode=mode) as client:
            await use(client)


asyncio.run(main(*sys.argv[1:]))
