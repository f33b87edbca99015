import { Keyboard, Moon, Sun } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toggleTheme, useTheme } from "@/lib/client/theme";
import { useKeys } from "@/lib/client/use-keys";
import { IconButton } from "../ui/button";
import { Dialog, usePreloadDialogs } from "../ui/dialog";
import { Facts } from "../ui/marks";

const KEYS: [string, string][] = [
  ["1 – 9", "Switch view"],
  ["/", "Search"],
  ["Enter", "Next hit in a search; zoom in, in the tree"],
  ["Escape", "Clear the selection, then zoom out"],
  ["Arrows", "Move through the tree or the heatmap"],
  ["g", "Raw, gzip or Brotli sizes"],
  ["?", "This list"],
];

/** The theme switch and the list of keys. */
export function ViewControls(): ReactNode {
  const theme = useTheme();
  const [showsKeys, setShowsKeys] = useState(false);
  usePreloadDialogs();
  useKeys({ "?": () => setShowsKeys(true) });
  return (
    <>
      <IconButton label="Keyboard shortcuts" className="not-on-phones" onClick={() => setShowsKeys(true)}>
        <Keyboard />
      </IconButton>
      <IconButton label={theme === "dark" ? "Use the light theme" : "Use the dark theme"} onClick={toggleTheme}>
        {theme === "dark" ? <Sun /> : <Moon />}
      </IconButton>
      {showsKeys && (
        <Dialog title="Keyboard shortcuts" onClose={() => setShowsKeys(false)}>
          <Facts rows={KEYS} />
        </Dialog>
      )}
    </>
  );
}
