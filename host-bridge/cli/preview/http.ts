import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { PlugwrightError } from "../../runtime/errors.js";
import type { BuildStatus } from "../../web/page/status.js";

const LOOPBACK = "127.0.0.1";
const PORT_ATTEMPTS = 20;
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".wasm": "application/wasm",
};
const HEADERS = {
  "Cache-Control": "no-store",
  "X-Content-Type-Options": "nosniff",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Content-Security-Policy":
    "default-src 'self'; script-src 'self' blob: 'wasm-unsafe-eval'; img-src data:; base-uri 'none'; frame-ancestors 'self'",
};

/** Another name in `Host` is DNS rebinding, and another `Origin` is another site's page. A tunnel may change the port. */
function isOwnPage({ headers: { host = "", origin } }: IncomingMessage): boolean {
  const isLocal = /^(localhost|127\.0\.0\.1|\[::1\])(:\d{1,5})?$/i.test(host);
  return isLocal && (origin === undefined || origin === `http://${host}`);
}

function listen(server: Server, port: number): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const onError = (error: NodeJS.ErrnoException): void =>
      error.code === "EADDRINUSE" ? resolve(false) : reject(error);
    server.once("error", onError).listen(port, LOOPBACK, () => resolve(true));
  });
}

/** Serves files from memory, never from the disk, and the build's status as a stream of events. */
export class PreviewServer {
  readonly files = new Map<string, string | Uint8Array>();
  private readonly server = createServer((request, response) => this.answer(request, response));
  private readonly pages = new Set<ServerResponse>();
  private status = "{}";

  /** Takes the first free port from `port` on, and gives the page's URL. */
  async start(port: number): Promise<string> {
    const last = Math.min(port + PORT_ATTEMPTS - 1, 65535);
    for (let next = port; next <= last; next++) {
      if (await listen(this.server, next)) return `http://${LOOPBACK}:${(this.server.address() as AddressInfo).port}/`;
      this.server.removeAllListeners("listening");
    }
    throw new PlugwrightError(`The ports from ${port} to ${last} are taken. Choose another with --port.`);
  }

  publish(status: BuildStatus): void {
    this.status = JSON.stringify(status);
    for (const page of this.pages) this.tell(page);
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.server.close(resolve));
    this.server.closeAllConnections();
    await closed;
  }

  private tell(page: ServerResponse): void {
    page.write(`retry: 500\ndata: ${this.status}\n\n`);
  }

  private answer(request: IncomingMessage, response: ServerResponse): void {
    const refuse = (code: number, reason: string): void =>
      void response.writeHead(code, { ...HEADERS, "Content-Type": "text/plain" }).end(`${reason}\n`);
    if (!isOwnPage(request)) return refuse(403, "The preview only answers its own page, on localhost.");
    if (request.method !== "GET" && request.method !== "HEAD") return refuse(405, "The preview is read-only.");

    const name = (request.url ?? "").split("?")[0].slice(1) || "index.html";
    if (name === "events") {
      this.pages.add(response.writeHead(200, { ...HEADERS, "Content-Type": "text/event-stream" }));
      response.on("close", () => this.pages.delete(response));
      return this.tell(response);
    }
    const content = this.files.get(name);
    if (content === undefined) return refuse(404, "The preview has no such file.");
    response.writeHead(200, { ...HEADERS, "Content-Type": TYPES[extname(name)] }).end(content);
  }
}
