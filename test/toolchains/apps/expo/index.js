import { registerRootComponent } from "expo";
import { Text } from "react-native";
import { menu } from "./lib/menu";
import "./trips";

function App() {
  return <Text onPress={() => import("./lib/reviews").then(console.log)}>{menu.length}</Text>;
}

registerRootComponent(App);
