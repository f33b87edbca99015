<script>
  import { sights } from "$lib/sights";
</script>

<button onclick={() => import("$lib/reviews").then(console.log)}>{sights.length}</button>
