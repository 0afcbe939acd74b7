keywords_from = {
    "pathlib.Path.open": ["builtins.open"],
    "pathlib.Path.read_text": ["builtins.open"],
    "pathlib.Path.write_text": ["builtins.open"],
}
