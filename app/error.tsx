"use client";

import type { ReactNode } from "react";
import { Shell } from "@/components/shell/shell";
import { Failure } from "@/components/ui/notice";

export default function ErrorPage({ error, reset }: { error: Error; reset(): void }): ReactNode {
  return (
    <Shell title="Error">
      <Failure title="This page failed to show" error={error} onRetry={reset} />
    </Shell>
  );
}
