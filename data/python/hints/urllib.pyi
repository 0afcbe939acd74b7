import http.client

class Hints:
    def urlopen(*args: object, **options: object) -> http.client.HTTPResponse: ...
