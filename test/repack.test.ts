import { createHash, generateKeyPairSync, sign } from "node:crypto";
import { describe, expect, test } from "vitest";
import {
  bytesOf,
  chunk,
  codeOf,
  codesOf,
  type Contents,
  filesOf,
  reasonsOf,
  reportOf,
  sizesOf,
} from "./support/fixtures";
import { buildWithMetro, canRunHermes, compileWithHermes, metroApp } from "./support/metro";
import { BUNDLE } from "./support/native";
import { startServer } from "./support/server";

describe("Re.Pack", () => {
  const newKeys = () => generateKeyPairSync("rsa", { modulusLength: 2048 });
  const [ours, theirs] = [newKeys(), newKeys()];
  const pemOf = ({ publicKey }: typeof ours, type: "spki" | "pkcs1" = "spki") =>
    String(publicKey.export({ type, format: "pem" }));
  const signed = (code: Contents[string]) => {
    const head = [{ alg: "RS256" }, { hash: createHash("sha256").update(bytesOf(code)).digest("hex") }]
      .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
      .join(".");
    return Buffer.concat([
      bytesOf(code),
      Buffer.from(
        `/* RCSSB */${head}.${sign("sha256", Buffer.from(head), ours.privateKey).toString("base64url")}`.padEnd(
          1280,
          "\0",
        ),
      ),
    ]);
  };
  const GENERATED = "build/generated/android/";
  const piece = (id: string) =>
    chunk(`${GENERATED}${id}.chunk.bundle`, [null, `(self.chunks=[]).push([["${id}"],`], [`src/${id}.js`, codeOf(50)]);
  const generated = {
    ...chunk(`${GENERATED}index.bundle`, ["index.js", codeOf(40)]),
    ...piece("pay"),
    ...piece("terms"),
    ...piece("home"),
  };
  generated[`${GENERATED}pay.chunk.bundle`] = signed(generated[`${GENERATED}pay.chunk.bundle`]);
  const copy = (name: string, to: string) => ({ [to]: generated[GENERATED + name] });
  const project = {
    ...generated,
    ...copy("index.bundle", `android/app/build/generated/assets/${BUNDLE}`),
    ...copy("home.chunk.bundle", "android/app/build/generated/assets/home.chunk.bundle"),
    ...copy("pay.chunk.bundle", "build/outputs/android/remotes/pay.chunk.bundle"),
    ...copy("terms.chunk.bundle", "build/outputs/android/remotes/terms.chunk.bundle"),
  };
  const signatureOf = async (contents: Contents, publicKey?: string) =>
    (await reportOf(contents, { publicKey })).files[0].signature;

  test("each chunk is there once, with its delivery, script id and signature", async () => {
    const report = await reportOf(project);
    expect(
      report.files.map(({ scriptId, delivery, load, signature }) => [scriptId, delivery, load, signature]),
    ).toEqual([
      ["pay", "remote", "async", "unverified"],
      ["terms", "remote", "async", undefined],
      ["home", "local", "async", undefined],
      [undefined, "local", "initial", undefined],
    ]);
    expect([reasonsOf(report).signature, sizesOf(report)["src/pay.js"], codesOf(report)]).toEqual([
      1280,
      50,
      ["signature-missing"],
    ]);
  });

  test("a signature holds only with its key and its content", async () => {
    const changed = {
      "pay.chunk.bundle": Buffer.from(bytesOf(generated[`${GENERATED}pay.chunk.bundle`])).fill(50, 40, 41),
    };
    expect([
      await signatureOf(project, pemOf(ours)),
      await signatureOf(project, pemOf(ours, "pkcs1")),
      await signatureOf(project, pemOf(theirs)),
      await signatureOf(changed),
    ]).toEqual(["verified", "verified", "invalid", "invalid"]);
  });

  test.runIf(canRunHermes)("where the app's copy is bytecode, that is what is counted", async () => {
    const { bytecode } = compileWithHermes("hermes-compiler", `${await buildWithMetro(metroApp())}/${BUNDLE}`);
    const report = await reportOf(
      { ...project, "android/app/build/generated/assets/home.chunk.bundle": signed(bytecode) },
      { publicKey: pemOf(ours) },
    );
    expect(report.files[0]).toMatchObject({ kind: "hermes", delivery: "local", signature: "verified" });
    expect(codesOf(report)).toContain("hermes-local-chunk");
  });

  test("a key in the project's settings also reaches builds that are already stored", async () => {
    const server = await startServer();
    try {
      await server.call("POST /projects", { body: { slug: "app" } });
      const { id } = await server.upload("app", filesOf(project));
      await server.call("PATCH /projects/{slug}", { slug: "app", body: { publicKey: pemOf(ours) } });
      expect((await server.call("GET /builds/{id}/report", { id })).files[0].signature).toBe("verified");
    } finally {
      await server.dispose();
    }
  });
});
