from tests.crawlers.fixtures import serve  # noqa: F401
