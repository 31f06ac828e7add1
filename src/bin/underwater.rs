sigmafix_web::tool_worker!(Underwater);
