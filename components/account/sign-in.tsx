"use client";

import { useRouter, useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { signIn, useSession } from "@/lib/client/auth";
import { Form } from "../ui/form";
import { Field } from "../ui/inputs";
import { ErrorText } from "../ui/notice";
import { Card, Padded, Page } from "../ui/surfaces";
import { SingleSignOn } from "./single-sign-on";

const SIGN_ON_FAULTS: Record<string, string> = {
  not_invited: "You have no account here yet. Ask a team’s owner for an invitation.",
  account_not_linked: "Your address has an account with a password. Sign in with that, then link it on the Teams page.",
};

interface SignInProps {
  onDone?(): void;
  /** Where single sign-on leads back to, if not here. */
  returnTo?(): string;
}

export function SignInForm({ onDone, returnTo }: SignInProps): ReactNode {
  const fault = useSearchParams().get("error");
  if (useSession().data?.needsOwner) {
    return (
      <p>
        This installation has no accounts yet. Open the one-time link that the server printed when it started, and
        create the owner’s.
      </p>
    );
  }
  return (
    <>
      {fault && (
        <ErrorText
          error={
            new Error(
              Object.hasOwn(SIGN_ON_FAULTS, fault) ? SIGN_ON_FAULTS[fault] : "Single sign-on did not work. Try again.",
            )
          }
        />
      )}
      <Form submitLabel="Sign in" action={({ email, password }) => signIn(email, password)} onDone={onDone}>
        <Field label="Email" name="email" type="email" autoComplete="username" required />
        <Field label="Password" name="password" type="password" autoComplete="current-password" required />
      </Form>
      <SingleSignOn returnTo={returnTo} />
    </>
  );
}

export function SignInCard(props: SignInProps): ReactNode {
  return (
    <Page isNarrow>
      <Card title="Sign in" note="Stored builds are private.">
        <Padded>
          <SignInForm {...props} />
        </Padded>
      </Card>
    </Page>
  );
}

export function SignInAndReturn(): ReactNode {
  const router = useRouter();
  const next = useSearchParams().get("next") ?? "/";
  const returnTo = (): string => {
    // Only ever to a page of ours.
    const url = URL.parse(next, window.location.origin);
    return url?.origin === window.location.origin ? url.href : "/";
  };
  return <SignInCard onDone={() => router.replace(returnTo())} returnTo={returnTo} />;
}
