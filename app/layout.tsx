import "@fontsource-variable/inter";
import "@fontsource-variable/jetbrains-mono";
import "./globals.css";
import { cookies } from "next/headers";
import type { ReactNode } from "react";
import { AppProviders } from "./app-providers";

export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const theme = (await cookies()).get("theme")?.value;
  return (
    <html lang="en" data-theme={theme === "light" || theme === "dark" ? theme : undefined}>
      <body>
        <AppProviders>{children}</AppProviders>
      </body>
    </html>
  );
}
