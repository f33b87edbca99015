import type { ReactNode } from "react";
import { SignInAndReturn } from "@/components/account/sign-in";
import { Shell } from "@/components/shell/shell";

export default function Page(): ReactNode {
  return (
    <Shell title="Sign in">
      <SignInAndReturn />
    </Shell>
  );
}
