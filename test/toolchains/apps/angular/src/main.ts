import { Component } from "@angular/core";
import { bootstrapApplication } from "@angular/platform-browser";
import { provideRouter, RouterOutlet } from "@angular/router";
import { menu } from "./lib/menu";

@Component({ selector: "shop-root", imports: [RouterOutlet], template: "{{ menu.length }}<router-outlet />" })
class Root {
  menu = menu;
}

const routes = [{ path: "trips", loadComponent: async () => (await import("./trips")).Trips }];

void bootstrapApplication(Root, { providers: [provideRouter(routes)] });
