"use client";

import { useRouter, useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { api } from "@/lib/client/api";
import { signIn } from "@/lib/client/auth";
import { Form, type FormValues } from "../ui/form";
import { Card, Padded, Page } from "../ui/surfaces";
import { AccountFields } from "./account-fields";

export function Setup(): ReactNode {
  const router = useRouter();
  const token = useSearchParams().get("token") || "none";
  const createOwner = async ({ name, email, password }: FormValues): Promise<void> => {
    await api.call("POST /setup", { body: { token, name, email, password } });
    await signIn(email, password);
  };
  return (
    <Page isNarrow>
      <Card title="Create the owner’s account">
        <Padded>
          <p className="faint">This link works once. The account is kept on this server, and no mail is sent.</p>
          <Form submitLabel="Create account" action={createOwner} onDone={() => router.replace("/")}>
            <AccountFields />
          </Form>
        </Padded>
      </Card>
    </Page>
  );
}
