"""OpenAPI Generator, and the Python client that it generates."""

from importlib import import_module

import pytest
from calls import CALLS, ROUTES, SCHEMA_FILE, bits
from commands import run

# Said of any OpenAPI 3.1 document.
_HARMLESS = ("OpenAPI 3.1 support is still in beta", "Failed to get the schema name: null")


def generate(*options, folder):
    """Writes a client into the folder, and returns the warnings that are about our schema."""
    log = run("openapi-generator-cli", "generate", "-i", SCHEMA_FILE, "-o", ".", *options, folder=folder)
    return [
        line
        for line in log.splitlines()
        if (" WARN " in line or " ERROR " in line) and not any(text in line for text in _HARMLESS)
    ]


class OpenApiGeneratorClient:
    def __init__(self, folder):
        self.warnings = generate("-g", "python", "--package-name", "lastbit_api", folder=folder)
        with pytest.MonkeyPatch.context() as patch:
            patch.syspath_prepend(folder)
            self.package = import_module("lastbit_api")

    def call(self, url, name, key, scheme):
        operation, body = CALLS[name]
        route = ROUTES[operation]
        arguments = [getattr(self.package, route.model).from_dict(body)] if route.model else []
        secret = {"api_key": {"key": key}} if scheme == "key" else {"access_token": key}
        with self.package.ApiClient(self.package.Configuration(host=url, **(secret if key else {}))) as client:
            api = getattr(self.package, route.api)(client)
            try:
                reply = getattr(api, f"{operation}_with_http_info")(*arguments)
            except self.package.ApiException as refusal:
                return refusal.status, bits(refusal.data.to_dict())
        return reply.status_code, bits(reply.data.to_dict())
