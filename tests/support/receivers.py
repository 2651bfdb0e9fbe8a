"""A webhook and a mail server on loopback.

`python -m tests.support.receivers webhook|mail PORT FILE` runs one, and notes in FILE the id of
each message before it answers.
"""

import email
import email.policy
import sys
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import takewhile
from pathlib import Path
from socketserver import StreamRequestHandler


class Hook(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["content-length"]))
        self.server.received.append((self.path, self.headers, body))
        self.send_response(self.server.status)
        self.send_header("location", "/elsewhere")
        self.end_headers()
        self.wfile.write(self.server.answer(self.path, body))

    def log_message(self, *args):
        pass


class Smtp(StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"421 closed\r\n" if self.server.status == 421 else b"220 ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                message = b"".join(takewhile(b".\r\n".__ne__, self.rfile))
                self.server.received.append(
                    email.message_from_bytes(message, policy=email.policy.SMTP)
                )
            code = (
                b"221"
                if line.upper().startswith(b"QUIT")
                else b"550"
                if b"gone@" in line
                else b"250"
            )
            self.wfile.write(code + b" noted\r\n")


class IdFile:
    def __init__(self, path):
        self.path = path

    def append(self, message):
        uid = message[1]["webhook-id"] if isinstance(message, tuple) else message["Message-ID"]
        with self.path.open("a") as file:
            print(uid.strip("<").partition("@")[0], file=file)


if __name__ == "__main__":
    kind, port, path = sys.argv[1:]
    server = ThreadingHTTPServer(("127.0.0.1", int(port)), {"webhook": Hook, "mail": Smtp}[kind])
    server.received, server.status = IdFile(Path(path)), 200
    server.answer = lambda _path, _body: b""
    print("Listening", flush=True)
    server.serve_forever()
