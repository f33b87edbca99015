import type { ReactNode } from "react";
import { INVITATION_COOKIE } from "@/lib/api/sign-on";
import { callAuth, useSession } from "@/lib/client/auth";
import { Form } from "../ui/form";

interface SingleSignOnProps {
  /** Adds the provider to the account that is signed in. */
  isLinking?: boolean;
  invitation?: string;
  returnTo?(): string;
}

export function SingleSignOn({
  isLinking,
  invitation,
  returnTo = () => window.location.href,
}: SingleSignOnProps): ReactNode {
  const session = useSession().data;
  const provider = session?.singleSignOn;
  const leave = async (): Promise<void> => {
    if (invitation)
      document.cookie = `${INVITATION_COOKIE}=${encodeURIComponent(invitation)}; Path=/api/auth; Max-Age=900; SameSite=Lax`;
    const { url } = await callAuth<{ url: string }>(isLinking ? "link-social" : "sign-in/social", {
      provider: "oidc",
      callbackURL: returnTo(),
    });
    window.location.assign(url);
  };
  return (
    provider && (
      <Form
        look={isLinking || session.hasPasswords ? "plain" : "primary"}
        submitLabel={`${isLinking ? "Link this account to" : "Continue with"} ${provider}`}
        action={leave}
      />
    )
  );
}
