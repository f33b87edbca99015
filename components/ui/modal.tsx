import * as Primitive from "@radix-ui/react-dialog";
import { X } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "./button";
import styles from "./surfaces.module.css";

export interface ModalProps {
  title: string;
  onClose(): void;
  children: ReactNode;
}

/** What `Dialog` shows once it has loaded. */
export function Modal({ title, onClose, children }: ModalProps): ReactNode {
  return (
    <Primitive.Root open onOpenChange={onClose}>
      <Primitive.Portal>
        <Primitive.Overlay className={styles.overlay} />
        <Primitive.Content className={styles.dialog} aria-describedby={undefined}>
          <Primitive.Title className="truncate">{title}</Primitive.Title>
          {children}
          {/* Last, so that the focus starts in the first field. */}
          <IconButton label="Close" className={styles.close} onClick={onClose}>
            <X />
          </IconButton>
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}
