import { generateKeyPairSync, sign } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import pino from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { freePort } from "@/lib/server/database/embedded-postgres";
import { SignOnProvider } from "@/lib/server/services/sign-on-provider";
import { createOwner, OWNER, type Server, signIn, startServer, until } from "./support/server";

const CLIENT_SECRET = "the-client-secret";
const cookiesOf = ({ headers }: Response) => headers.getSetCookie().map((cookie) => cookie.split(";")[0]);

/** A provider that can misbehave, as the real one in e2e cannot. */
async function startProvider() {
  const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const state = { claims: {}, nonce: "", isSecretExpired: false, stalled: null as (() => void)[] | null };
  const part = (value: object) => Buffer.from(JSON.stringify(value)).toString("base64url");
  const answer = (path: string | undefined): [number, object] => {
    if (path === "/keys") return [200, { keys: [{ ...publicKey.export({ format: "jwk" }), kid: "k" }] }];
    if (path === "/me") return [200, state.claims];
    if (path !== "/token") {
      const endpoints = {
        authorization_endpoint: `${issuer}/auth`,
        token_endpoint: `${issuer}/token`,
        userinfo_endpoint: `${issuer}/me`,
      };
      return [
        200,
        { issuer, ...endpoints, jwks_uri: `${issuer}/keys`, id_token_signing_alg_values_supported: ["RS256"] },
      ];
    }
    if (state.isSecretExpired) return [401, { error: "invalid_client", error_description: "The secret has expired." }];
    const iat = Math.floor(Date.now() / 1000);
    const text = `${part({ alg: "RS256", kid: "k" })}.${part({ iss: issuer, aud: "id", iat, exp: iat + 600, nonce: state.nonce, ...state.claims })}`;
    const token = `${text}.${sign("sha256", Buffer.from(text), privateKey).toString("base64url")}`;
    return [200, { access_token: "a", token_type: "Bearer", id_token: token }];
  };
  const listener = http.createServer(({ url }, response) => {
    const [status, json] = answer(url);
    const send = () => response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(json));
    if (state.stalled) state.stalled.push(send);
    else send();
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => listener.close().closeAllConnections());
  const issuer = `http://127.0.0.1:${(listener.address() as AddressInfo).port}`;
  return Object.assign(state, { issuer });
}
type Provider = Awaited<ReturnType<typeof startProvider>>;

async function serveWith({ issuer }: Provider, env: Record<string, string>) {
  const port = await freePort();
  const server = await startServer({
    port,
    env: {
      CHUNKSCOPE_URL: `http://127.0.0.1:${port}`,
      CHUNKSCOPE_OIDC_ISSUER: issuer,
      CHUNKSCOPE_OIDC_CLIENT_ID: "id",
      CHUNKSCOPE_OIDC_CLIENT_SECRET: CLIENT_SECRET,
      CHUNKSCOPE_OIDC_OPEN_TEAM: "default",
      ...env,
    },
  });
  onTestFinished(server.dispose);
  return server;
}

/** Gives the error that the browser is sent back with, or else who is signed in. */
async function signOn({ url }: Server, provider: Provider, claims: object, { reply = "code=c", cookie = "" } = {}) {
  const start = await fetch(`${url}/api/auth/sign-in/social`, {
    method: "POST",
    headers: { "content-type": "application/json", origin: url },
    body: JSON.stringify({ provider: "oidc", callbackURL: "/" }),
  });
  const query = new URL((await start.json()).url).searchParams;
  Object.assign(provider, { claims, nonce: query.get("nonce") });
  const back = await fetch(`${url}/api/auth/callback/oidc?${reply}&state=${query.get("state")}`, {
    headers: { cookie: [...cookiesOf(start), cookie].join("; ") },
    redirect: "manual",
  });
  const session = await fetch(`${url}/api/v1/session`, { headers: { cookie: cookiesOf(back).join("; ") } });
  const error = new URL(back.headers.get("location") ?? "", url).searchParams.get("error");
  return (await session.json()).user?.email ?? error;
}

const logged = (server: Server, text: string) => until(text, () => server.printed.stdout.includes(text));

test("a stalled provider holds up only sign-on, each failure is logged with its cause, and no address is needed", async () => {
  const provider = await startProvider();
  const stalled = (provider.stalled = [] as (() => void)[]);
  const server = await serveWith(provider, {});
  await until("the warning", () => /Warning: CHUNKSCOPE_OIDC_OPEN_TEAM.*_DOMAINS/.test(server.printed.stderr));
  await until("discovery", () => stalled.length);
  await createOwner(server);
  const session = await server.fetch("/session", { headers: await signIn(server) });
  expect(await session.json()).toMatchObject({ user: { email: OWNER.email }, hasPasswords: true });
  provider.stalled = null;
  for (const send of stalled) send();

  expect(await signOn(server, provider, { sub: "1", preferred_username: "Ada@corp.test" })).toBe("ada@corp.test");
  expect(await signOn(server, provider, { sub: "2" })).toMatch(/@sign-on\.invalid$/);
  expect(await signOn(server, provider, { sub: "3", upn: OWNER.email })).toBe("account_not_linked");
  await logged(server, "account_not_linked");
  await signOn(server, provider, {}, { reply: "error=access_denied&error_description=Not+assigned" });
  await logged(server, "access_denied: Not assigned");
  await signOn(server, provider, { sub: "1", aud: "another client" });
  await logged(server, "id_token failed verification");
  provider.isSecretExpired = true;
  expect(await signOn(server, provider, { sub: "1" })).toBe("invalid_code");
  await logged(server, "invalid_client: The secret has expired.");
  expect(server.printed.stdout).not.toMatch(new RegExp(`${CLIENT_SECRET}|@corp.test|${OWNER.email}`));
});

test("sign-on gives up on a provider that stalls or is not there, and says which", async () => {
  const provider = await startProvider();
  provider.stalled = [];
  const lines: string[] = [];
  const log = pino({}, { write: (line) => lines.push(line) });
  const begin = (issuer: string) =>
    new SignOnProvider(issuer, {}, log).handle(new Request("http://127.0.0.1/", { method: "POST" }));
  expect((await begin(`http://127.0.0.1:${await freePort()}`)).status).toBe(502);

  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const answer = begin(provider.issuer);
  vi.advanceTimersByTime(15_000);
  expect((await answer).status).toBe(502);
  expect(lines).toEqual([expect.stringContaining("ECONNREFUSED"), expect.stringContaining("did not answer in 15 s")]);
});

test("with named domains and no passwords, only verified addresses get in, and the owner sets up through sign-on", async () => {
  const provider = await startProvider();
  const server = await serveWith(provider, {
    CHUNKSCOPE_OIDC_DOMAINS: "Corp.test, other.test",
    CHUNKSCOPE_PASSWORDS: "off",
  });
  const verified = (sub: string, email: string) => ({ sub, email, email_verified: true });
  for (const [claims, outcome] of [
    [verified("1", "a@CORP.test"), "a@corp.test"],
    [{ sub: "2", email: "b@other.test", xms_edov: true }, "b@other.test"],
    [verified("3", "c@evilcorp.test"), "domain_not_allowed"],
    [verified("3", "c@sub.corp.test"), "domain_not_allowed"],
    [verified("3", "c@corp.test@evil.test"), "domain_not_allowed"],
    [{ sub: "3", email: "c@corp.test" }, "address_not_verified"],
    [{ sub: "3", email: "c@corp.test", email_verified: "false" }, "address_not_verified"],
    [{ sub: "3", preferred_username: "c@corp.test", email_verified: true }, "address_not_verified"],
    // An account whose address has since moved.
    [verified("1", "a@elsewhere.test"), "domain_not_allowed"],
  ] as const)
    expect(await signOn(server, provider, claims), JSON.stringify(claims)).toBe(outcome);
  expect(server.printed.stderr).not.toContain("OPEN_TEAM");

  const token = /\/join\?token=(\S+)/.exec(server.printed.stdout)?.[1] ?? "";
  const refusal = "Passwords are turned off";
  await expect(signIn(server)).rejects.toThrow(refusal);
  await expect(server.call("POST /setup", { body: { ...OWNER, token } })).rejects.toThrow(refusal);
  await expect(server.call("POST /invitations/accept", { body: { token, account: OWNER } })).rejects.toThrow(refusal);
  for (const name of ["first", "second"])
    await signOn(server, provider, verified(name, `${name}@corp.test`), { cookie: `chunkscope.invitation=${token}` });
  const { items } = await server.call("GET /teams/{team}/members", { team: "default" });
  expect(items.filter(({ role }) => role !== "viewer")).toMatchObject([{ email: "first@corp.test", role: "owner" }]);
});
