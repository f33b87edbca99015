"use client";

import type { ReactNode } from "react";
import { BareShell } from "@/components/shell/bare-shell";
import { Failure } from "@/components/ui/notice";

export default function ErrorPage({ error, reset }: { error: Error; reset(): void }): ReactNode {
  return (
    <BareShell title="Error">
      <Failure title="This page failed to show" error={error} onRetry={reset} />
    </BareShell>
  );
}
