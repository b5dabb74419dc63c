"""From the files that a user names to a draft, and from a result to files.

`load` opens the `inputs`. `chosen_tables` says which table gives which input, `into_draft` reads them in order,
and `readers` has what each kind does to a draft. `advice`, `preview` and `explain_reading` help the user to
check that.
"""
