import { type ReactNode, Suspense } from "react";
import { lazyView, usePreload } from "./lazy-view";
import type { ModalProps } from "./modal";

const Modal = lazyView(async () => (await import("./modal")).Modal);
const MODALS = [Modal];

/** Open for as long as it is rendered. */
export function Dialog(props: ModalProps): ReactNode {
  return (
    <Suspense>
      <Modal {...props} />
    </Suspense>
  );
}

/** For a page whose first use is likely to open one. */
export const preloadDialogs = Modal.preload;

/** No page opens with a dialog, so their code follows in the background. */
export function usePreloadDialogs(): void {
  usePreload(MODALS);
}
