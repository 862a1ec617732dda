"""A stand-in for a language model's server on loopback, which speaks the chat completions API."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


def completion(content, ending="stop", model="a-model", **more):
    choice = {"index": 0, "message": {"role": "assistant", "content": content}, "finish_reason": ending}
    return {"id": "c", "object": "chat.completion", "created": 0, "model": model, "choices": [choice], **more}


def answering(*figures):
    return 200, completion(json.dumps({"figures": figures}))


def refusing(status, message):
    return status, {"error": {"message": message, "type": "error", "param": None, "code": None}}


class ModelServer(ThreadingHTTPServer):
    """`reply` takes a request's body, and gives a status and a body."""

    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/v1"
        self.reply = lambda body: answering()
        self.bodies, self.keys, self.paths = [], [], []

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def handle_error(self, *_):
        """A client that has timed out or been killed is gone before its reply."""


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.bodies.append(body)
        self.server.keys.append(self.headers["Authorization"])
        self.server.paths.append(self.path)
        status, reply = self.server.reply(body)
        content = (reply if isinstance(reply, str) else json.dumps(reply)).encode()
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(content)))
        self.send_header("Retry-After-Ms", "1")
        self.send_header("Location", f"{self.server.url}/elsewhere")
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass
