import { createContext, use } from "react";
import type { Given } from "./dropped-files";

/** Decodes files as a build, or as several federated apps, then shows them, unless `onOpened` has another use for them. */
export type OpenFiles = (given: Given | Promise<Given>, onOpened?: (...ids: string[]) => void) => void;

export const IntakeContext = createContext<OpenFiles>(() => {});

export const useOpenFiles = (): OpenFiles => use(IntakeContext);
