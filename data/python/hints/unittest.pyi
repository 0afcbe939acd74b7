keywords_from = {
    "unittest.mock.patch": ["unittest.mock.Mock"],
    "unittest.mock.patch.object": ["unittest.mock.patch", "unittest.mock.Mock"],
    "unittest.mock.patch.multiple": ["unittest.mock.patch"],
    "unittest.mock.create_autospec": ["unittest.mock.Mock"],
    "unittest.mock.MagicMock": ["unittest.mock.Mock"],
    "unittest.mock.AsyncMock": ["unittest.mock.Mock"],
    "unittest.mock.PropertyMock": ["unittest.mock.Mock"],
}
