import { request } from "node:http";
import { afterAll, beforeAll, expect, test } from "vitest";
import { PreviewServer } from "../../../host-bridge/cli/preview/http.js";
import { plugwright } from "../../support/cli.js";

const server = new PreviewServer();
let url;

beforeAll(async () => {
  server.files.set("index.html", "the page");
  url = new URL(await server.start(0));
});
afterAll(() => server.close());

function statusOf(path, headers = {}, method = "GET") {
  return new Promise((resolve, reject) => {
    const options = { host: url.hostname, port: url.port, path, headers, method };
    request(options, (response) => resolve(response.destroy().statusCode))
      .on("error", reject)
      .end();
  });
}

test("it listens on loopback only, and moves on from a port that is taken", async () => {
  expect(server["server"].address().address).toBe("127.0.0.1");
  const second = new PreviewServer();
  const { port } = new URL(await second.start(Number(url.port)));
  await second.close();
  expect(Number(port)).toBeGreaterThan(Number(url.port));
});

test("it answers its own page, under any name of loopback", async () => {
  for (const host of [url.host, `localhost:${url.port}`, "[::1]:8080"]) {
    expect(await statusOf("/", { host, origin: `http://${host}` })).toBe(200);
  }
});

test.each([
  { host: "other.test" },
  { host: "localhost.other.test" },
  { origin: "http://other.test" },
  { origin: "http://127.0.0.1:1" },
  { origin: "null" },
])("it refuses the headers %j", async (headers) => {
  expect([await statusOf("/", headers), await statusOf("/events", headers)]).toEqual([403, 403]);
});

test("it serves nothing but its own output", async () => {
  for (const path of [
    "/package.json",
    "/../package.json",
    "/%2e%2e/package.json",
    "//index.html",
    "/__proto__",
    "/%",
  ]) {
    expect(await statusOf(path)).toBe(404);
  }
  expect(await statusOf("/", {}, "POST")).toBe(405);
});

test("the command refuses a bad port and a folder that is no project", () => {
  expect(plugwright(["preview", "examples/gain", "--port", "70000"]).stderr).toMatch(/--port must be/);
  expect(plugwright(["preview", "docs"])).toMatchObject({ status: 1, stderr: expect.stringMatching(/plugin\.json/) });
});
