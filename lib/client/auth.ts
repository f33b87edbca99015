import type { UseQueryResult } from "@tanstack/react-query";
import type { SessionInfo } from "../api/schemas";
import { useApi } from "./api";
import { fetchOwn } from "./fetch-own";

const AUTH_FAULTS: Record<number, string> = {
  401: "That email address and password do not match an account.",
  429: "Too many attempts. Wait a moment, then try again.",
};

export const useSession = (): UseQueryResult<SessionInfo> => useApi("GET /session", {});

export async function callAuth<T>(path: string, body: object): Promise<T> {
  const response = await fetchOwn(`/api/auth/${path}`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  });
  const answer = (await response.json().catch(() => ({}))) as T & { message?: string; detail?: string };
  if (!response.ok)
    throw new Error(
      AUTH_FAULTS[response.status] ??
        answer.message ??
        answer.detail ??
        `The server answered with status ${response.status}.`,
    );
  return answer;
}

export const signIn = (email: string, password: string): Promise<unknown> =>
  callAuth("sign-in/email", { email, password });

export async function signOut(): Promise<void> {
  await callAuth("sign-out", {});
  // A full load, so that nothing private stays in memory.
  window.location.assign(window.location.origin);
}
