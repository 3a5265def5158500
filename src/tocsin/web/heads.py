"""The limit on a request's address and headers, of which uvicorn's fast parser would store any amount."""

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

MOST_BYTES = 64 * 2**10


class LimitedHeads(HttpToolsProtocol):
    _head_bytes = 0

    def data_received(self, data: bytes) -> None:
        while data and not self.transport.is_closing():
            room = MOST_BYTES - self._head_bytes
            piece, data = data[:room], data[room:]
            self._head_bytes += len(piece)
            super().data_received(piece)
            if self._head_bytes >= MOST_BYTES and not self.transport.is_closing():
                self.send_400_response(f"The address and headers are over {MOST_BYTES // 2**10} KB.")

    def on_headers_complete(self) -> None:
        self._head_bytes = 0
        super().on_headers_complete()

    def on_body(self, body: bytes) -> None:
        self._head_bytes = 0
        super().on_body(body)
