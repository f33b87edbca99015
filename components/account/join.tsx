"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { useRouter, useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { api } from "@/lib/client/api";
import { signIn, useSession } from "@/lib/client/auth";
import { Shell } from "../shell/shell";
import { Form, type FormValues } from "../ui/form";
import { ErrorText } from "../ui/notice";
import { Card, Padded, Page } from "../ui/surfaces";
import { AccountFields } from "./account-fields";
import { SingleSignOn } from "./single-sign-on";

export function Join(): ReactNode {
  const router = useRouter();
  const token = useSearchParams().get("token") || "none";
  const session = useSession().data;
  const user = session?.user;
  // Not under "api": it must not be asked for again once it has been used.
  const { data, error } = useQuery({
    queryKey: ["invitation", token],
    queryFn: () => api.call("POST /invitations/preview", { body: { token } }),
    staleTime: Infinity,
  });
  const join = async ({ name, email, password }: FormValues): Promise<void> => {
    await api.call("POST /invitations/accept", {
      body: { token, account: user ? undefined : { name, email, password } },
    });
    if (!user) await signIn(email, password);
  };
  return (
    <Shell title="Join a team">
      <Page isNarrow>
        <Card title={data ? `Join ${data.team}` : "Invitation"} note={data && `as ${data.role}`}>
          <Padded>
            <ErrorText error={error} />
            {error && user && (
              <p>
                <Link href="/">Go to your projects</Link>
              </p>
            )}
            {data && (user || session?.hasPasswords) && (
              <Form
                submitLabel={user ? `Join as ${user.email}` : "Create account and join"}
                action={join}
                onDone={() => router.replace("/")}
              >
                {!user && <AccountFields />}
              </Form>
            )}
            {data && !user && (
              <>
                <SingleSignOn invitation={token} returnTo={() => `/join/done?token=${encodeURIComponent(token)}`} />
                {session?.hasPasswords && (
                  <p className="faint">
                    Have an account?{" "}
                    <Link href={`/sign-in?next=${encodeURIComponent(`/join?token=${token}`)}`}>Sign in first</Link>.
                  </p>
                )}
              </>
            )}
          </Padded>
        </Card>
      </Page>
    </Shell>
  );
}
