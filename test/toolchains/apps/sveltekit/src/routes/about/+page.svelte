<h1>About</h1>

<style>
  h1 { color: blue; }
</style>
