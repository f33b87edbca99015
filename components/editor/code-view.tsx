import { type ReactNode, useEffect, useEffectEvent, useRef } from "react";
import styles from "./editor.module.css";
import { createModel, type Editor, monaco, READING_OPTIONS, useEditorTheme } from "./monaco";

export interface CodeViewProps {
  path: string;
  text: string;
  /** Called with the editor for each text that it shows, and with null when that is gone. */
  onEditor?(editor: Editor | null): void;
}

export default function CodeView({ path, text, onEditor }: CodeViewProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const announce = useEffectEvent((editor: Editor | null) => onEditor?.(editor));
  useEditorTheme();
  useEffect(() => {
    if (!host.current) return;
    const model = createModel(path, text);
    const editor = monaco.editor.create(host.current, { ...READING_OPTIONS, model, ariaLabel: path });
    announce(editor);
    return () => {
      announce(null);
      editor.dispose();
      model.dispose();
    };
  }, [path, text]);
  return <div ref={host} className={styles.editor} />;
}
