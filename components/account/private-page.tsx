import type { UseQueryResult } from "@tanstack/react-query";
import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { ApiError } from "@/lib/api/derived/client";
import { Shell } from "../shell/shell";
import { Await, Notice } from "../ui/notice";
import { SignInCard } from "./sign-in";

interface PrivatePageProps<T> {
  query: UseQueryResult<T>;
  what: string;
  children(data: T): ReactNode;
}

/** A page about something stored. A stranger signs in where they are, so a link from CI still leads to its view. */
export function PrivatePage<T>({ query, what, children }: PrivatePageProps<T>): ReactNode {
  const status = query.error instanceof ApiError ? query.error.status : null;
  if (status === 401)
    return (
      <Shell title="Sign in">
        <SignInCard />
      </Shell>
    );
  if (status === 404) {
    return (
      <Shell title="Not found">
        <Notice icon={<SearchX aria-hidden />} title={`Cannot find ${what}`}>
          It has been deleted, or it belongs to a team that you are not in.
        </Notice>
      </Shell>
    );
  }
  return query.data === undefined ? (
    <Shell>
      <Await query={query} what={what}>
        {children}
      </Await>
    </Shell>
  ) : (
    children(query.data)
  );
}
