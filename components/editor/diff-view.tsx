import { type ReactNode, useEffect, useRef } from "react";
import styles from "./editor.module.css";
import { createModel, monaco, READING_OPTIONS, useEditorTheme } from "./monaco";

export interface DiffViewProps {
  path: string;
  before: string;
  after: string;
}

export default function DiffView({ path, before, after }: DiffViewProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useEditorTheme();
  useEffect(() => {
    if (!host.current) return;
    const labels = { originalAriaLabel: `${path} before`, modifiedAriaLabel: `${path} after` };
    const editor = monaco.editor.createDiffEditor(host.current, {
      ...READING_OPTIONS,
      ...labels,
      hideUnchangedRegions: { enabled: true },
      renderOverviewRuler: false,
      renderGutterMenu: false,
    });
    const models = { original: createModel(path, before), modified: createModel(path, after) };
    const viewModel = editor.createViewModel(models);
    editor.setModel(viewModel);
    return () => {
      editor.setModel(null);
      for (const part of [viewModel, editor, models.original, models.modified]) part.dispose();
    };
  }, [path, before, after]);
  return <div ref={host} className={styles.editor} />;
}
