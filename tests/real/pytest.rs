//! Fixtures and marks, with the real pytest and pytest-mock.

use serde_json::json;

use crate::fixtures::installed;
use crate::support::{Project, marked};

fn project(fixture: &str) -> Project {
    Project::new(fixture).env("VIRTUAL_ENV", installed("pytest"))
}

#[track_caller]
fn check(fixture: &str) {
    let project = project(fixture);
    marked::check(&project, &mut project.server_with(json!({ "runtimeHelper": false })));
}

#[test]
fn the_nearest_fixture_wins() {
    let places = [
        (
            "tests/unit/test_a.py",
            "class Base:\n    @pytest.fixture\n    def kiln(self): 'In a base.'\n",
        ),
        ("tests/unit/test_a.py", "@pytest.fixture\ndef kiln(): 'In the module.'\n"),
        ("tests/unit/conftest.py", "@pytest.fixture(name='kiln')\ndef other(): 'Beside it.'\n"),
        ("tests/conftest.py", "from studio.shared import *\n"),
        ("conftest.py", "pytest_plugins = ['studio.plugin']\n"),
    ];
    let texts = ["In a base.", "In the module.", "Beside it.", "Imported.", "In a plugin."];
    for (nearest, wanted) in texts.iter().enumerate() {
        let mut fixture = "--- studio/shared.py\nimport pytest\n@pytest.fixture(name='kiln')\ndef k(): 'Imported.'\n\
            --- studio/plugin.py\nimport pytest\n@pytest.fixture\ndef kiln(): 'In a plugin.'\n\
            --- tests/other/conftest.py\nimport pytest\n@pytest.fixture\ndef kiln(): 'Elsewhere.'\n"
            .to_owned();
        let mut test = "import pytest\nclass Base: ...\n".to_owned();
        for (path, code) in &places[nearest..] {
            match path.ends_with("test_a.py") {
                true => test += code,
                false => fixture += &format!("--- {path}\nimport pytest\n{code}"),
            }
        }
        test += "class TestA(Base):\n    def test_a(self, $0kiln): ...\n";
        let hover = project(&format!("{fixture}--- tests/unit/test_a.py\n{test}")).hover();
        assert!(hover.contains(wanted), "{wanted}: {hover}");
    }
}

#[test]
fn a_fixture_has_its_text_scope_type_and_place() {
    check(
        r#"
import pytest, unittest
@pytest.fixture
def label(label):
    label  #=> label: bytes && Printed once.
    return label.decode()
def test_a(label, cone, door, same, cold=1.5):
    label  #=> label: str && function scope && main.py
    cone  #=> cone: float && How hot. && session scope && `conftest.py`
    door  #=> door: complex
    same  #=> same: float
    cold  #=> !fixture
@pytest.fixture(params=[b"a", b"b"])
def letter(request):
    request.param.hex  #=> bytes.hex && !guess
def test_b(cone: int, request):
    cone  #=> cone: int && How hot.
    request.getfixturevalue("door").imag  #=> complex.imag
@pytest.mark.usefixtures("cone")  #=> How hot.
def test_c(): ...
def helper(cone):
    cone  #=> !How hot.
class Old(unittest.TestCase):
    def test_d(self, cone):
        cone  #=> !How hot.
--- conftest.py
from collections.abc import Iterator
import pytest
@pytest.fixture
def label():
    """Printed once."""
    yield b""
@pytest.fixture(scope="session")
def cone() -> Iterator[float]:
    """How hot."""
    yield unknown
@pytest.fixture
async def door():
    yield 1j
@pytest.fixture
async def same(cone):
    return cone
@pytest.fixture
def cold(): ...
"#,
    );
}

#[test]
fn built_in_fixtures_and_those_of_plugins() {
    check(
        r#"
import pytest
def test_a(tmp_path, capsys, request, tmpdir, mocker, session_mocker):
    tmp_path  #=> tmp_path: Path && temporary directory && from `pytest` && #std-fixture-tmp_path
    capsys.readouterr().out.title  #=> str.title && !guess
    request  #=> request: FixtureRequest && #std-fixture-request
    capsys.readouterr  #=> pytest.CaptureFixture.readouterr && !_pytest.
    tmpdir  #=> temporary directory
    mocker  #=> mocker: MockerFixture && from `pytest_mock`
    session_mocker  #=> session scope
"#,
    );
}

#[test]
fn marks_have_the_text_that_registers_them() {
    check(
        r#"
import pytest
pytest.mark.parametrize  #=> Add new invocations && #pytest-mark-parametrize
pytest.mark.skipif  #=> if any of the conditions
pytest.mark.slow  #=> Takes over a second.
pytest.mark.kiln  #=> @pytest.mark.kiln(cone: int) && Needs a kiln.
pytest.mark.kiln(cone=...)  #=> **`cone`** (`int`) && Needs a kiln.
pytest.mark.kil  #=> !Needs a kiln.
--- pyproject.toml
[tool.pytest.ini_options]
markers = ["slow: takes over a second."]
--- conftest.py
def pytest_configure(config):
    config.addinivalue_line("markers", "kiln(cone: int): " "needs a kiln.")
"#,
    );
}

#[test]
fn parametrize_and_patch_fill_parameters() {
    check(
        r#"
import pytest
from unittest import mock
ROWS = [(1.5, b"")]
@pytest.fixture
def glaze(request):
    return 1j
@pytest.mark.parametrize("cone, name", [(6, "a"), pytest.param(7.5, "b", id="hot")])
@pytest.mark.parametrize(["weight", "label"], ROWS)
@pytest.mark.parametrize("glaze", ["red"], indirect=True)
@pytest.mark.parametrize("pair"  #=> pair: tuple[int, int]
    , [(1, 2)])
def test_a(cone, name, weight, label, glaze, pair):
    cone  #=> cone: int | float && each of `6`, `7.5`.
    label  #=> label: bytes && each item of `ROWS`
    glaze  #=> glaze: complex
@mock.patch("os.getcwd")
@mock.patch("os.sep", "/")
@mock.patch.object(pytest, "main", new_callable=mock.AsyncMock)
def test_b(first, second, glaze):
    first  #=> first: AsyncMock && `pytest.main`
    second  #=> second: MagicMock && `os.getcwd`
    glaze  #=> glaze: complex
class Router:
    def patch(self, path): ...
@Router().patch("/kilns")
def update(kiln):
    kiln  #=> !Mock
"#,
    );
}
