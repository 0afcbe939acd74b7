import http.client

@hint("urllib.request.urlopen")
def urlopen(*args: object, **options: object) -> http.client.HTTPResponse: ...
