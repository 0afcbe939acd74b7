/** The files of the workspace that the scenarios use. */

const SETTINGS = `{
  // A workspace cannot name a program, however it spells the key. If it could, no hover would come.
  "hoverdoc.serverPath": "/no/such/server",
  "hoverdoc": { "serverPath": "/no/such/server" },
  "python-hover.pythonPath": "/no/such/python"
}
`;

const MAIN = `import json

import glaze
from pottery import Kiln

kiln = Kiln()
report = kiln.fire(["mug"])
print(json.dumps(report.peaks))
glaze.mix()

json.loads?
`;

const POTTERY = `"""A small library for the editor's tests."""


class Report:
    """What a firing did."""

    peaks: list[int]


class Kiln:
    """An oven for clay."""

    def fire(self, pieces: list[str], cone: int = 6) -> Report:
        r"""Heats the pieces and gives a :class:\`Report\`.

        The cones are listed at https://pottery.example/cones in full.

        <script>document.body.dataset.ran = 1</script>
        <img src="x" onerror="document.body.dataset.ran = 1">
        \`Run <javascript:document.body.dataset.ran=1>\`_

        .. math:: T(t) = T_0 + \\frac{P}{k} (1 - e^{-kt})

        Parameters
        ----------
        pieces
            What goes on the shelves.
        cone
            How hot the top shelf gets.

        Examples
        --------
        >>> Kiln().fire(["mug"], cone=10)
        """
        return Report()

    def _vent(self) -> None:
        """Lets the steam out."""
`;

const SCRIPT = `# Where the story ends.
label ending:
    return

label start:
    jump ending
`;

const PROGRAM = `#include <algorithm>
#include <vector>

int main() {
  std::vector<int> cones{6, 4};
  cones.emplace_back(10);
  std::sort(cones.begin(), cones.end());
  int glazes = 0;
}
`;

const CELLS = [
  "from collections import Counter\nwords = Counter()",
  "words.most_common(3)\nCounter??",
];

export const WORKSPACE: Record<string, string> = {
  ".vscode/settings.json": SETTINGS,
  "main.cpp": PROGRAM,
  "main.py": MAIN,
  "pottery.py": POTTERY,
  "script.rpy": SCRIPT,
  "notes.ipynb": JSON.stringify({
    cells: CELLS.map((source) => ({ cell_type: "code", source, metadata: {}, outputs: [] })),
    metadata: { language_info: { name: "python" } },
    nbformat: 4,
    nbformat_minor: 2,
  }),
};
