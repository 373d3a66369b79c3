<s><np><pron>This</pron></np> <vp><v>is</v> <np><det>a</det> <n>sentence</n></np></vp>.</s>
