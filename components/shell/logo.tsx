import type { ReactNode } from "react";

export function Logo(): ReactNode {
  return (
    <svg aria-hidden width="20" height="20" viewBox="0 0 20 20" fill="var(--accent-fill)">
      <rect width="11" height="20" rx="2.5" />
      <rect x="12.5" width="7.5" height="11" rx="2.5" opacity="0.7" />
      <rect x="12.5" y="12.5" width="7.5" height="7.5" rx="2.5" opacity="0.4" />
    </svg>
  );
}
