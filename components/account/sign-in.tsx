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
  domain_not_allowed: "This server does not admit addresses of your domain. Sign on with your work account.",
  address_not_verified: "Your provider does not say that your address is verified, and this server needs that.",
  provider_away: "The sign-on provider cannot be reached. Try again in a moment.",
  access_denied: "The sign-on provider refused, or you cancelled.",
  account_not_linked: "Your address has an account with a password. Sign in with that, then link it on the Teams page.",
};

function describeFault(code: string, hasPasswords: boolean): string {
  if (code === "account_not_linked" && !hasPasswords)
    return "Your address has an account with a password, and passwords are off. Ask an owner to delete it and invite you again.";
  if (Object.hasOwn(SIGN_ON_FAULTS, code)) return SIGN_ON_FAULTS[code];
  return "Single sign-on did not work. Try again. The server’s log has the cause.";
}

interface SignInProps {
  onDone?(): void;
  /** Where single sign-on leads back to, if not here. */
  returnTo?(): string;
}

export function SignInForm({ onDone, returnTo }: SignInProps): ReactNode {
  const fault = useSearchParams().get("error");
  const { data: session, isPending } = useSession();
  // Or a password form would flash up where there are no passwords.
  if (isPending) return null;
  const hasPasswords = session?.hasPasswords ?? true;
  const failure = fault && <ErrorText error={new Error(describeFault(fault, hasPasswords))} />;
  if (session?.needsOwner) {
    return (
      <>
        {failure}
        <p>
          This installation has no accounts yet. Open the one-time link that the server printed when it started, and
          create the owner’s.
        </p>
      </>
    );
  }
  return (
    <>
      {failure}
      {hasPasswords && (
        <Form submitLabel="Sign in" action={({ email, password }) => signIn(email, password)} onDone={onDone}>
          <Field label="Email" name="email" type="email" autoComplete="username" required />
          <Field label="Password" name="password" type="password" autoComplete="current-password" required />
        </Form>
      )}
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
