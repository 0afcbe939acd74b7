<tagfile>
<compound kind="class"><name>std::span</name><filename>cpp/container/span.html</filename></compound>
</tagfile>
