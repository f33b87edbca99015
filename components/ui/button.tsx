import type { ComponentProps, ReactNode } from "react";
import styles from "./controls.module.css";

export type ButtonLook = "plain" | "primary" | "quiet" | "danger";

/** For links and labels that look like buttons. */
export const buttonClass = (look: ButtonLook = "plain"): string => `${styles.button} ${styles[look] ?? ""}`;

export function Button({
  look,
  className = "",
  ...props
}: ComponentProps<"button"> & { look?: ButtonLook }): ReactNode {
  return <button type="button" className={`${buttonClass(look)} ${className}`} {...props} />;
}

export function IconButton({ label, ...props }: ComponentProps<"button"> & { label: string }): ReactNode {
  return <Button look="quiet" aria-label={label} title={label} {...props} />;
}

interface FileButtonProps {
  onFiles(files: FileList): void;
  look?: ButtonLook;
  isFolder?: boolean;
  className?: string;
  children: ReactNode;
}

export function FileButton({ onFiles, look, isFolder, className = "", children }: FileButtonProps): ReactNode {
  return (
    <label className={`${buttonClass(look)} ${className}`}>
      {children}
      <input
        type="file"
        multiple
        className="visually-hidden"
        {...(isFolder && { webkitdirectory: "" })}
        onChange={({ target }) => {
          if (target.files?.length) onFiles(target.files);
          // Lets the same files be chosen again.
          target.value = "";
        }}
      />
    </label>
  );
}
