import { createContext, use } from "react";
import type { Given } from "./dropped-files";

/** Decodes files as a build, or as several federated apps, then shows them, unless `onOpened` has another use for them. */
export type OpenFiles = (given: Given | Promise<Given>, onOpened?: (...ids: string[]) => void) => void;

export interface Intake {
  open: OpenFiles;
  /** Files are likely to come, so this fetches what decodes and shows them. */
  expect(): void;
}

export const IntakeContext = createContext<Intake>({ open() {}, expect() {} });

export const useOpenFiles = (): OpenFiles => use(IntakeContext).open;
export const useExpectFiles = (): Intake["expect"] => use(IntakeContext).expect;
