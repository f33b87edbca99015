import { decodeUtf8, encodeUtf8, hasTextAt } from "../../sourcemap/encoding";
import { decodeBase64 } from "../../util/base64";
import { InputError } from "../../util/input-error";
import type { SignatureCheck } from "../toolchain";

export const SIGNATURE_LENGTH = 1280;
const MARK = "/* RCSSB */";
const ALGORITHM = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };
// The DER of "RSA, no parameters".
const RSA_IDENTIFIER = [0x30, 0x0d, 0x06, 0x09, 0x2a, 0x86, 0x48, 0x86, 0xf7, 0x0d, 0x01, 0x01, 0x01, 0x05, 0x00];

export const isSigned = (bytes: Uint8Array): boolean =>
  bytes.length >= SIGNATURE_LENGTH && hasTextAt(bytes, bytes.length - SIGNATURE_LENGTH, MARK);

const fromBase64 = (text: string): Uint8Array<ArrayBuffer> =>
  decodeBase64(text.replaceAll("-", "+").replaceAll("_", "/"));
const der = (tag: number, content: number[]): number[] => [
  tag,
  0x82,
  content.length >> 8,
  content.length & 0xff,
  ...content,
];

/** Takes both forms that openssl writes. */
export async function readPublicKey(pem: string): Promise<CryptoKey> {
  if (pem.includes("PRIVATE KEY"))
    throw new InputError("That is a private key. Give the public one: openssl rsa -in KEY -pubout.");
  const [, isBare, body] = /-----BEGIN (RSA )?PUBLIC KEY-----([^-]+)-----END/.exec(pem.replaceAll("\\n", "\n")) ?? [];
  try {
    const key = fromBase64(body.replace(/\s/g, ""));
    return await crypto.subtle.importKey(
      "spki",
      isBare ? Uint8Array.from(der(0x30, [...RSA_IDENTIFIER, ...der(0x03, [0, ...key])])) : key,
      ALGORITHM,
      false,
      ["verify"],
    );
  } catch {
    throw new InputError(
      crypto.subtle
        ? "The public key is not an RSA key in PEM form."
        : "Browsers check signatures only over HTTPS or on localhost.",
    );
  }
}

/** A signed chunk ends in a JWT whose `hash` is the SHA-256 of all before it. */
export async function checkSignature(bytes: Uint8Array, key: CryptoKey | undefined): Promise<SignatureCheck> {
  if (!crypto.subtle) return { state: "unverified" };
  const [header, payload, signature] = decodeUtf8(bytes.subarray(MARK.length - SIGNATURE_LENGTH))
    .replaceAll("\0", "")
    .split(".");
  const digest = new Uint8Array(
    await crypto.subtle.digest("SHA-256", bytes.subarray(0, -SIGNATURE_LENGTH) as Uint8Array<ArrayBuffer>),
  );
  try {
    const { hash } = JSON.parse(decodeUtf8(fromBase64(payload))) as { hash?: unknown };
    if (hash !== Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join(""))
      return { state: "invalid", fault: "its content was changed after it was signed" };
    if (!key) return { state: "unverified" };
    const isTheirs = await crypto.subtle.verify(
      ALGORITHM,
      key,
      fromBase64(signature),
      encodeUtf8(`${header}.${payload}`) as Uint8Array<ArrayBuffer>,
    );
    return isTheirs ? { state: "verified" } : { state: "invalid", fault: "it was signed with another key" };
  } catch {
    return { state: "invalid", fault: "its token is damaged" };
  }
}
