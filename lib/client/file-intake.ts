import { createContext, use } from "react";
import type { Given } from "./dropped-files";

/** Decodes files as a build, then shows it, unless `onOpened` has another use for it. */
export type OpenFiles = (given: Given | Promise<Given>, onOpened?: (id: string) => void) => void;

export const IntakeContext = createContext<OpenFiles>(() => {});

export const useOpenFiles = (): OpenFiles => use(IntakeContext);
