import type { ReactNode } from "react";
import { Setup } from "@/components/account/setup";
import { Shell } from "@/components/shell/shell";

export default function Page(): ReactNode {
  return (
    <Shell title="Set up">
      <Setup />
    </Shell>
  );
}
