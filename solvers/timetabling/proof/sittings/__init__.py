"""CP-SAT's model of every single sitting, for small terms that forms cannot state exactly.

Each enrollment chooses one option, which is a session of its exam or an alternative time, and a room for it.
`options` makes those variables, `students` and `rooms` add the rules, and `model` puts them together.
"""
