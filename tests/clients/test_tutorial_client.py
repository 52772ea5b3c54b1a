"""The tutorial's last job, as it is printed."""

import sys

from commands import run

from experiments.pages import TUTORIAL, blocks
from running import running_service


def test_the_tutorials_client_gets_the_librarys_bits(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (commands,), (program,) = blocks(TUTORIAL, "sh"), blocks(TUTORIAL, "py")
    install, generate = commands.splitlines()
    assert install == "pip install openapi-python-client"  # `make clients` has done that
    script = "\n".join([*blocks(TUTORIAL, "python"), program, "print(reply.roots[0].value == reading.value)"])
    with running_service() as service:
        run(*generate.replace("http://127.0.0.1:8000", service.url).split(), folder=tmp_path)
        printed = run(sys.executable, "-c", script.replace("http://127.0.0.1:8000", service.url), folder=tmp_path)
    assert printed.endswith("True\n")
