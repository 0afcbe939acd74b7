import pathlib

import pytest

conventions = {
    "tmp_path": pathlib.Path,
    "monkeypatch": pytest.MonkeyPatch,
    "capsys": pytest.CaptureFixture,
    "caplog": pytest.LogCaptureFixture,
    "request": pytest.FixtureRequest,
}
