<h1>Me</h1>
