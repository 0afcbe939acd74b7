"""Exercises the packages of the `apps` suite, in memory.

They are imported by name and only here, after the watcher has taken over their loading.
"""

import io
from importlib import import_module

PACKAGES = (
    "bs4 click.testing django.conf flask requests rich.console rich.markdown rich.table"
)


def exercise() -> None:
    for package in PACKAGES.split():
        import_module(package)
    serve_pages()
    run_commands()
    draw_a_table()
    prepare_a_request()
    read_html()
    query_a_database()


def serve_pages() -> None:
    flask = import_module("flask")
    app = flask.Flask("shop")
    app.secret_key = "benchmark"

    def item(number: int) -> object:
        flask.session["last"] = number
        url = flask.url_for("item", number=1)
        return flask.jsonify(number=number, url=url, form=flask.request.form.to_dict())

    app.route("/item/<int:number>", methods=["GET", "POST"])(item)
    client = app.test_client()
    client.post("/item/3?q=1", data={"a": "b"}).get_json()
    client.get("/missing")


def run_commands() -> None:
    click = import_module("click")

    def tool(count: int, kind: str) -> None:
        click.echo(click.style(kind * count, fg="red"))

    command = click.command()
    option = click.option("--count", default=1, help="How many.")
    argument = click.argument("kind", type=click.Choice(["a", "b"]))
    program = command(option(argument(tool)))
    for arguments in (["--help"], ["--count", "2", "a"], ["c"]):
        click.testing.CliRunner().invoke(program, arguments)


def draw_a_table() -> None:
    rich = import_module("rich")
    console = rich.console.Console(file=io.StringIO(), force_terminal=True, width=60)
    table = rich.table.Table("left", "right", title="[bold]Sums[/]")
    table.add_row("1", "2")
    text = rich.markdown.Markdown("# Title\n\n- *one*\n\n```python\nx = 1\n```")
    console.print(table, text, {"a": [1]})


def prepare_a_request() -> None:
    requests = import_module("requests")
    request = requests.Request(
        "POST",
        "http://localhost/a",
        params={"q": 1},
        files={"f": b"x"},
        cookies={"k": "v"},
        auth=("u", "p"),
    )
    requests.Session().prepare_request(request)


def read_html() -> None:
    page = b"<div class='a'><p>one &amp; <b>two</b></p></div>"
    soup = import_module("bs4").BeautifulSoup(page, "html.parser")
    soup.find_all("p")
    soup.select("div.a b")
    soup.prettify()
    soup.b.extract()


def query_a_database() -> None:
    django = import_module("django")
    django.conf.settings.configure(
        DATABASES={
            "default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}
        },
        INSTALLED_APPS=["django.contrib.contenttypes", "django.contrib.auth"],
    )
    django.setup()
    user = import_module("django.contrib.auth.models").User
    import_module("django.core.management").call_command("migrate", verbosity=0)
    user.objects.create(username="a")
    list(user.objects.filter(username__startswith="a").order_by("id").values("id"))
