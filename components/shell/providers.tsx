"use client";

import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { NuqsAdapter } from "nuqs/adapters/next/app";
import { type ReactNode, useState } from "react";
import { QUERY_DEFAULTS } from "@/lib/client/query-defaults";
import { useQueryHistory } from "@/lib/client/use-query-history";
import { FileIntake, type FileIntakeProps } from "./file-intake";

export function Providers({ children, onExpected }: FileIntakeProps): ReactNode {
  const [queryClient] = useState(() => new QueryClient({ defaultOptions: QUERY_DEFAULTS }));
  useQueryHistory();
  return (
    <QueryClientProvider client={queryClient}>
      <NuqsAdapter>
        <FileIntake onExpected={onExpected}>{children}</FileIntake>
      </NuqsAdapter>
    </QueryClientProvider>
  );
}
