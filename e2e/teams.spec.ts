import { once } from "node:events";
import http from "node:http";
import type { Page } from "@playwright/test";
import { expect } from "@playwright/test";
import Provider from "oidc-provider";
import { fileInMemory } from "../lib/formats/build-file";
import { freePort } from "../lib/server/database/embedded-postgres";
import { createOwner, OWNER, startServer } from "../test/support/server";
import { expectAccessible, fillSignIn, test } from "./support";

const build = [
  fileInMemory("main.js", Buffer.from("a=1;")),
  fileInMemory(
    "main.js.map",
    Buffer.from(JSON.stringify({ version: 3, sources: ["a.js"], sourcesContent: ["a = 1"], mappings: "AAAA" })),
  ),
];
const copied = (page: Page, pattern: RegExp) => page.locator("pre", { hasText: pattern }).innerText();

test("an owner invites a viewer, shares a build and revokes the link", async ({ page, context, server }) => {
  await server.call("POST /projects", { body: { slug: "shared" } });
  const { url } = await server.upload("shared", build, { release: "3.1" });
  await page.goto(url);
  await fillSignIn(page);
  await page.getByRole("button", { name: "Share…" }).click();
  await page.getByRole("button", { name: "Create link" }).click();
  const share = await copied(page, /\/share\//);
  await page.goto(`${server.url}/teams`);
  await page.getByLabel("Joins as").selectOption("viewer");
  await page.getByRole("button", { name: "Create invitation" }).click();
  const invitation = await copied(page, /\/join/);
  await expectAccessible(page);

  await context.clearCookies();
  await page.goto(share);
  await expect(page.getByRole("link", { name: "Composition" })).toBeVisible();
  await expect(page.getByRole("link", { name: "Source map", exact: true })).toBeHidden();

  await page.goto(invitation);
  await page.getByLabel("Name").fill("Viewer");
  await page.getByLabel("Email").fill("viewer@example.test");
  await page.getByLabel("Password").fill(OWNER.password);
  await page.getByRole("button", { name: "Create account and join" }).click();
  await page.waitForURL(`${server.url}/`);
  await page.goto(url);
  await expect(page.getByRole("link", { name: "Source map", exact: true })).toBeVisible();
  await expect(page.getByRole("button", { name: "Share…" })).toBeHidden();

  await context.clearCookies();
  await page.goto(`${server.url}/projects/shared?view=settings`);
  await fillSignIn(page);
  await page.getByRole("button", { name: "Revoke the link" }).click();
  await expect(page.getByRole("heading", { name: "Share links" })).toBeHidden();
  await expectAccessible(page);
  await page.goto(share);
  await expect(page.getByText("This link no longer works")).toBeVisible();
});

/** A real OpenID provider, which signs in whoever `current` names. */
async function startProvider(redirect: string, current: () => string) {
  const port = await freePort();
  const issuer = `http://127.0.0.1:${port}`;
  const provider = new Provider(issuer, {
    clients: [{ client_id: "chunkscope", client_secret: "secret", redirect_uris: [redirect] }],
    claims: { email: ["email", "email_verified"], profile: ["name"] },
    features: { devInteractions: { enabled: false } },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({ sub, name: sub, email: `${sub}@example.test`, email_verified: true }),
    }),
  });
  const answer = provider.callback();
  const listener = http.createServer(async (request, response) => {
    if (!request.url?.startsWith("/interaction")) return answer(request, response);
    const grant = new provider.Grant({ accountId: current(), clientId: "chunkscope" });
    grant.addOIDCScope("openid email profile");
    await provider.interactionFinished(request, response, {
      login: { accountId: current() },
      consent: { grantId: await grant.save() },
    });
  });
  await once(listener.listen(port, "127.0.0.1"), "listening");
  return { issuer, stop: () => listener.close().closeAllConnections() };
}

test("single sign-on admits the invited, leads back to the link, and takes over no account", async ({
  page,
  context,
}) => {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  let person = "newcomer";
  const provider = await startProvider(`${origin}/api/auth/callback/oidc`, () => person);
  const server = await startServer({
    port,
    env: {
      CHUNKSCOPE_URL: origin,
      CHUNKSCOPE_OIDC_ISSUER: provider.issuer,
      CHUNKSCOPE_OIDC_CLIENT_ID: "chunkscope",
      CHUNKSCOPE_OIDC_CLIENT_SECRET: "secret",
    },
  });
  const signOnAt = async (address: string) => {
    await context.clearCookies();
    await page.goto(address);
    await page.getByRole("button", { name: "Continue with single sign-on" }).click();
  };
  try {
    await createOwner(server);
    await server.call("POST /projects", { body: { slug: "app" } });
    const link = `${(await server.upload("app", build, { release: "3.1" })).url}?view=packages`;
    await signOnAt(link);
    await expect(page.getByText("Ask a team’s owner for an invitation")).toBeVisible();

    await signOnAt(
      (await server.call("POST /teams/{team}/invitations", { team: "default", body: { role: "member" } })).url,
    );
    await page.waitForURL(`${origin}/`);
    await signOnAt(link);
    await expect(page.getByRole("heading", { name: "3.1" })).toBeVisible();
    expect(page.url()).toBe(link);

    person = "owner";
    await signOnAt(link);
    await expect(page.getByText("Your address has an account with a password")).toBeVisible();
    await page.goto(`${origin}/teams`);
    await fillSignIn(page);
    const linking = page.getByRole("button", { name: "Link this account" });
    await linking.waitFor();
    await Promise.all([page.waitForEvent("load"), linking.click()]);
    await signOnAt(link);
    await expect(page.getByRole("heading", { name: "3.1" })).toBeVisible();
  } finally {
    provider.stop();
    await server.dispose();
  }
});
