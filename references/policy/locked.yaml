# Level locked is strict, and allows only the tools that allowed_tools names in full, in the locked file or in one
# that it extends. A glob does not count, so a tool that a server adds later stays denied.
name: locked
level: strict
max_calls_per_request: 100
