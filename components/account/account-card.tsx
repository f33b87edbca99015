import type { ReactNode } from "react";
import { api } from "@/lib/client/api";
import { callAuth, useSession } from "@/lib/client/auth";
import { ConfirmButton } from "../ui/confirm-button";
import { Form } from "../ui/form";
import { Field } from "../ui/inputs";
import { Card, Padded } from "../ui/surfaces";
import { SingleSignOn } from "./single-sign-on";

export function AccountCard(): ReactNode {
  const session = useSession().data;
  const email = session?.user?.email;
  return (
    <Card title="Your account" note={email} actions={email && <DeleteAccount email={email} />}>
      <Padded>
        {session?.hasPasswords === false && (
          <p className="faint">This server has no passwords. You sign in with {session.singleSignOn}.</p>
        )}
        {session?.hasPasswords && (
          <Form
            isInline
            look="plain"
            submitLabel="Change password"
            doneText="Changed."
            action={(passwords) => callAuth("change-password", { ...passwords, revokeOtherSessions: true })}
          >
            <Field
              label="Current password"
              name="currentPassword"
              type="password"
              autoComplete="current-password"
              required
            />
            <Field
              label="New password"
              name="newPassword"
              type="password"
              autoComplete="new-password"
              minLength={8}
              required
            />
          </Form>
        )}
        <SingleSignOn isLinking />
      </Padded>
    </Card>
  );
}

function DeleteAccount({ email }: { email: string }): ReactNode {
  const remove = async (): Promise<void> => {
    await api.call("DELETE /accounts/{email}", { email });
    // A full load, so that nothing private stays in memory.
    window.location.assign(window.location.origin);
  };
  return (
    <ConfirmButton label="Delete account" look="quiet" question="Delete your account?" action={remove}>
      {email} leaves every team and is signed out everywhere, for good. Builds, tokens and share links stay with their
      teams.
    </ConfirmButton>
  );
}
