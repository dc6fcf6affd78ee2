# A starting point for agents that use tools. Keep what your notes support, and add what they show.
agent_failures:
  planning:
    wrong_plan: The steps that it chose could not have met the request.
    incomplete_plan: It left out a part of the request, or a step that the rules require.
  tool_selection:
    wrong_tool: It called one tool where another was the right one.
    missed_tool: It answered or gave up where a tool would have helped.
    unnecessary_call: It made a call that added nothing.
  tool_execution:
    wrong_parameters: It called the right tool with the wrong values.
    type_error: Its arguments did not fit the tool's schema.
  state_management:
    lost_context: It forgot or contradicted something settled earlier.
    stuck_in_loop: It repeated the same steps without getting further.
  error_recovery:
    no_fallback: After an error it stopped, or went on as if there had been none.
    wrong_fallback: Its way round an error made matters worse.
