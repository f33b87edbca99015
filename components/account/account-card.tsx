import type { ReactNode } from "react";
import { callAuth, useSession } from "@/lib/client/auth";
import { Form } from "../ui/form";
import { Field } from "../ui/inputs";
import { Card, Padded } from "../ui/surfaces";
import { SingleSignOn } from "./single-sign-on";

export function AccountCard(): ReactNode {
  return (
    <Card title="Your account" note={useSession().data?.user?.email}>
      <Padded>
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
        <SingleSignOn isLinking />
      </Padded>
    </Card>
  );
}
