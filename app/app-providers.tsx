"use client";

import type { ReactNode } from "react";
import { Composition } from "@/components/build-page/likely-views";
import { Providers } from "@/components/shell/providers";

/** The treemap's code is fetched while files are chosen or decoded, so that it shows at once when it is asked for. */
export function AppProviders({ children }: { children: ReactNode }): ReactNode {
  return <Providers onExpected={Composition.preload}>{children}</Providers>;
}
