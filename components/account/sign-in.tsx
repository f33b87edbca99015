"use client";

import { useRouter, useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { signIn, useSession } from "@/lib/client/auth";
import { Form } from "../ui/form";
import { Field } from "../ui/inputs";
import { Card, Padded, Page } from "../ui/surfaces";

export function SignInForm({ onDone }: { onDone?(): void }): ReactNode {
  if (useSession().data?.needsOwner) {
    return (
      <p>
        This installation has no accounts yet. Open the one-time link that the server printed when it started, and
        create the owner’s.
      </p>
    );
  }
  return (
    <Form submitLabel="Sign in" action={({ email, password }) => signIn(email, password)} onDone={onDone}>
      <Field label="Email" name="email" type="email" autoComplete="username" required />
      <Field label="Password" name="password" type="password" autoComplete="current-password" required />
    </Form>
  );
}

export function SignInCard({ onDone }: { onDone?(): void }): ReactNode {
  return (
    <Page isNarrow>
      <Card title="Sign in" note="Stored builds are private.">
        <Padded>
          <SignInForm onDone={onDone} />
        </Padded>
      </Card>
    </Page>
  );
}

export function SignInAndReturn(): ReactNode {
  const router = useRouter();
  const next = useSearchParams().get("next") ?? "/";
  const goBack = (): void => {
    // Only ever to a page of ours.
    const url = URL.parse(next, window.location.origin);
    router.replace(url?.origin === window.location.origin ? url.href : "/");
  };
  return <SignInCard onDone={goBack} />;
}
