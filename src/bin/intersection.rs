sigmafix_web::tool_worker!(Intersection);
