from starlette.applications import Starlette

@hint("starlette.requests.HTTPConnection")
class HTTPConnection:
    app: Starlette
