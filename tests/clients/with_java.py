"""OpenAPI Generator's Java client on the JDK's own HttpClient, compiled without Maven."""

import json
import os
import subprocess
from importlib.resources import files
from pathlib import Path

from calls import CALLS, ROUTES, bits, capitalised
from commands import run
from with_openapi_generator import generate

# As docs/clients.md gives them.
OPTIONS = "library=native,containerDefaultToNull=true,openApiNullable=false,useJakartaEe=true"
LIBRARIES = [
    # It holds Jackson, with the module for java.time that Debian lacks.
    files("openapi_generator_cli") / "openapi-generator.jar",
    os.environ.get("JAKARTA_ANNOTATION_JAR", "/usr/share/java/jakarta-annotation-api.jar"),
]


class JavaClient:
    def __init__(self, folder):
        self.warnings = generate("-g", "java", "--additional-properties", OPTIONS, folder=folder)
        class_path = os.pathsep.join(map(str, ["classes", *LIBRARIES]))
        sources = [Path(__file__).with_name("java") / "Main.java", *(folder / "src" / "main").rglob("*.java")]
        run("javac", "-encoding", "UTF-8", "-proc:none", "-cp", class_path, "-d", "classes", *sources, folder=folder)
        # One process makes all the calls, since it takes a second to start.
        self.process = subprocess.Popen(
            ["java", "-Dfile.encoding=UTF-8", "-cp", class_path, "Main"],
            cwd=folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def close(self):
        self.process.communicate()

    def call(self, url, name, key, scheme):
        operation, body = CALLS[name]
        route = ROUTES[operation]
        headers = {"X-API-Key": key} if scheme == "key" else {"Authorization": f"Bearer {key}"}
        call = {
            "url": url,
            "api": route.api,
            "method": f"{operation[0]}{capitalised(operation)[1:]}WithHttpInfo",
            "model": route.model,
            "headers": headers if key else {},
            "body": body,
        }
        print(json.dumps(call), file=self.process.stdin, flush=True)
        status, reply = json.loads(self.process.stdout.readline())
        return status, bits(reply)
